"""Read a trace or an α table by the grammar of docs/traces.md, or say why that cannot be done."""
