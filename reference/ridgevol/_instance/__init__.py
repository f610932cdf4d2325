"""A validated problem, and the facts about it that every engine needs."""
