"""The script `kempe`, and `python -m kempe`."""


def main() -> None:
    """Run the command. Ctrl-C is handled first, as the commands take a while to import."""
    try:
        from kempe.cli.interruption import quiet_interrupts
    except KeyboardInterrupt:
        raise SystemExit(130) from None
    with quiet_interrupts():
        from kempe.cli.imports import long_lived

        with long_lived():
            from kempe.cli import app

        app.main()


if __name__ == "__main__":
    main()
