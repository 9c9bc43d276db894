"""The audit: replay a trace, write its certificate, and compute what the kernel does not."""
