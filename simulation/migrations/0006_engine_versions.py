from django.db import migrations, models

import simulation.loading.version


class Migration(migrations.Migration):
    dependencies = [
        ("simulation", "0005_deflated_events"),
    ]

    operations = [
        migrations.AddField(
            model_name="run",
            name="engine",
            field=models.CharField(blank=True, default="", max_length=16),
        ),
        migrations.AddField(
            model_name="run",
            name="outdated",
            field=models.CharField(
                blank=True,
                choices=[
                    (
                        "run",
                        "Another version of the engine began this run, and this one cannot go on with it. Its record is kept.",
                    ),
                    (
                        "branch",
                        "This version of the engine computes the run's past differently, so it cannot branch from there.",
                    ),
                    (
                        "cancelled",
                        "Another version of the engine began this run. Its result is summed up from its record.",
                    ),
                    (
                        "case",
                        "Another version of the engine computed the study. This case is computed anew, and may differ.",
                    ),
                ],
                max_length=10,
            ),
        ),
        migrations.AddField(
            model_name="study",
            name="engine",
            field=models.CharField(blank=True, default="", max_length=16),
        ),
        # Only now, so that what is stored already does not pass for this version's.
        migrations.AlterField(
            model_name="run",
            name="engine",
            field=models.CharField(blank=True, default=simulation.loading.version.engine_version, max_length=16),
        ),
        migrations.AlterField(
            model_name="study",
            name="engine",
            field=models.CharField(blank=True, default=simulation.loading.version.engine_version, max_length=16),
        ),
    ]
