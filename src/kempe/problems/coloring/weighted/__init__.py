"""Conflicts that have costs, and classes whose sizes differ by at most one."""
