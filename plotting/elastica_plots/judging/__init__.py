"""Claims, the rule that gives them verdicts, and the check that verdicts repeat."""
