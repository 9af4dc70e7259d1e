"""What holds for transcribed text in every area."""
