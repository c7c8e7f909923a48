"""Figures, controls and the shell: data in, component out. Nothing here touches the disk."""
