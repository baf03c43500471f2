"""What the commands share: their options, and guards on the files that they are given."""
