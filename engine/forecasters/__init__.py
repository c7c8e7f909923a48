"""Recruitment forecasters: the contract, the shared parts, the methods and their registry."""
