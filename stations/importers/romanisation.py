"""Korean names as station signs spell them, which follows their sound: 신림 is Sillim, and 종로 is Jongno."""

import re

_FIRST_SYLLABLE = ord("가")
_INITIALS = re.split(",", "g,kk,n,d,tt,r,m,b,pp,s,ss,,j,jj,ch,k,t,p,h")
_VOWELS = re.split(" ", "a ae ya yae eo e yeo ye o wa wae oe yo u wo we wi yu eu ui i")
_FINALS = re.split(",", ",k,k,k,n,n,n,t,l,k,m,l,l,l,p,l,m,p,p,t,t,ng,t,t,k,t,p,t")
# A final before a vowel, and before a nasal.
_CARRIED = {"k": "g", "p": "b", "l": "r"}
_NASAL = {"k": "ng", "t": "n", "p": "m"}


def romanised(name: str) -> str:
    return re.sub("[가-힣]+", lambda word: _word(word[0]), name)


def _word(word: str) -> str:
    text = final = ""
    for syllable in word:
        rest, last = divmod(ord(syllable) - _FIRST_SYLLABLE, len(_FINALS))
        first, vowel = divmod(rest, len(_VOWELS))
        text += _joined(final, _INITIALS[first]) + _VOWELS[vowel]
        final = _FINALS[last]
    return text + final


def _joined(final: str, initial: str) -> str:
    if (final, initial) in (("n", "r"), ("l", "r"), ("l", "n")):
        return "ll"
    if final and initial in ("n", "m", "r"):
        return _NASAL.get(final, final) + initial.replace("r", "n")
    return final + initial if initial else _CARRIED.get(final, final)
