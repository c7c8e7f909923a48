"""Reference points: per recruit, the US proxies, and the ICES sequence by simulation."""
