"""The Covariates page and its parts."""
