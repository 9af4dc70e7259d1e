"""What stands behind the names that the package exports."""
