"""What `import dss` offers."""
