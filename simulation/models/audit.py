from django.db import models


class Deed(models.TextChoices):
    START = "start", "Started the run"
    BRANCH = "branch", "Made a branch"
    PAUSE = "pause", "Paused"
    RESUME = "resume", "Resumed"
    STEP = "step", "Stepped"
    SPEED = "speed", "Set the speed"
    CANCEL = "cancel", "Stopped the run"
    DELETE = "delete", "Deleted the run"
    ACTION = "action", "Gave an action"
    WITHDRAW = "withdraw", "Withdrew the orders to come"
    ACKNOWLEDGE = "acknowledge", "Acknowledged an alarm"
    SHELVE = "shelve", "Shelved an alarm"
    UNSHELVE = "unshelve", "Unshelved an alarm"
    ADD_LINK = "add_link", "Added a live link"
    CHANGE_LINK = "change_link", "Changed a live link"
    LINK_ON = "link_on", "Switched a live link on"
    LINK_OFF = "link_off", "Switched a live link off"
    TEST_LINK = "test_link", "Tested a live link"
    DELETE_LINK = "delete_link", "Deleted a live link"
    REPAIR = "repair", "Noted a repair"
    DELETE_REPAIR = "delete_repair", "Deleted a repair"
    REMOVE_FIGURES = "remove_figures", "Removed a log's health figures"


class AuditEntry(models.Model):
    """Something that a user did to a run or a live link. It holds names and no keys, so that it outlives them."""

    at = models.DateTimeField("time", auto_now_add=True)
    user = models.CharField(max_length=150, db_index=True)
    deed = models.CharField(max_length=20, choices=Deed)
    # Empty for a live link, whose name is then the `run_name`.
    run_id = models.UUIDField("run", db_index=True, null=True)
    run_name = models.CharField(max_length=120)
    sim_s = models.FloatField("simulated time (s)")
    details = models.JSONField(default=dict)

    class Meta:
        ordering = ["-id"]
        verbose_name_plural = "audit log"

    def __str__(self) -> str:
        return f"{self.user}: {self.deed}"
