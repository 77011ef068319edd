from django.apps import AppConfig


class AuditConfig(AppConfig):
    name = "bbfloor.audit"
    verbose_name = "Records"
