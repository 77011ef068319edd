"""Who may do what: users, workers, tablets and tokens."""
