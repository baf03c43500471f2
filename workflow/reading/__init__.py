"""From a user's files to a validated study."""
