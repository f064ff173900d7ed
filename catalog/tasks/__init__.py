"""Work that runs in the background. Each task is safe to run again."""
