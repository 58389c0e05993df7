"""What every solver shares: options, the runner, the portfolio and the result."""
