"""I. A. El-Demirdash and A. E. Shaaban on Vierendeel girders with equally stiff chords."""
