"""What ignoring autocorrelated recruitment costs an assessment (Johnson et al. 2016)."""
