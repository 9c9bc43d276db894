"""The functions and classes that `import certify` offers. The commands call them too."""
