"""What every explorer shares: live charts, background work, loading, messages and downloads."""
