"""Plain bearings: liners, lubricants, contact and the lubricant film."""
