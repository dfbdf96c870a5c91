"""Derivations, numbers and claims for El-Demirdash and Shaaban's girder."""
