"""Looking into a problem without counting it: narrowed domains, some of its maps, and a rough size.

These steer the runner, the listing, the fuzzer and the reports. No engine uses them.
"""
