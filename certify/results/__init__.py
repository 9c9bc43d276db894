"""What the library returns: findings that can also show themselves, so they stand above report/."""
