"""What a migration needs in order to alter a database in place, with all that users have added to it."""
