"""People to put in groups: their list, their wishes and rules, and the groups themselves."""
