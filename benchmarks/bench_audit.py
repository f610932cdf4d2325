"""The audit and the constants, as whole processes on one core."""

from harness import command, within


def main():
    within(
        "`proofs-check constants -d 10 --epsilon 1/10`",
        command("proofs-check", "constants", "-d", 10, "--epsilon", "1/10"),
        5,
    )
    within("`proofs-check audit`", command("proofs-check", "audit"), 60)
    within("`proofs-check audit --thorough`", command("proofs-check", "audit", "--thorough"), 1200)
