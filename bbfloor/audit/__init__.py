"""The audit log: who changed a setting, a worker, a credential, the calendar or a line."""
