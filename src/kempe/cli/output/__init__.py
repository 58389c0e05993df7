"""What the commands write and print, and the checks that come first."""
