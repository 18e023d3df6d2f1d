"""Second witnesses for code that all engines share: `definitions` of posets, and `answers` to questions.

They are slow and plain, and repeat what that code does on purpose. Never merge the two.
"""
