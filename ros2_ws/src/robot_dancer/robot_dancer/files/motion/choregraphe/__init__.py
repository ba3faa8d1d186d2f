"""Choregraphe's animations: `.xar` behaviours, `.qianim` curves and `.crg` packages."""
