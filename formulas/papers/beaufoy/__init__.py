"""L. A. Beaufoy on Vierendeel girders by equivalent elastic systems."""
