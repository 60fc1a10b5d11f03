from django import template

from languages.phrasebook import say

register = template.Library()


@register.filter(name="say")
def say_filter(english: str) -> str:
    # As plain text, so that it is escaped although the template's own literal counts as safe.
    return say(english.strip())
