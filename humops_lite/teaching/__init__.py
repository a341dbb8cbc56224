"""What the chapters share: figure style, explorers, exercises and the ledger."""
