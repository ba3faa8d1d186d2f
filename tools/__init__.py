"""What installs the project, checks an install, and builds the manual."""
