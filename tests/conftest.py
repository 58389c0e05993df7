from hypothesis import HealthCheck, settings

# The first example of a test may compile a kernel, so no deadline can hold.
settings.register_profile(
    "seeded",
    deadline=None,
    derandomize=True,
    database=None,
    max_examples=60,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")
