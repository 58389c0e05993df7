"""What an exam session holds beside its enrolments: slots, rooms, lengths, rules and costs."""
