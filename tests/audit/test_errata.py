from proofs_check._cli import run


def test_the_page_is_current(invoke, root):
    """If not: proofs-check errata > docs/errata.md"""
    page = invoke(run, "errata").out
    assert page == (root / "docs" / "errata.md").read_text(encoding="utf-8")
    assert page.index("The main result stands") < page.index("###")
    assert "(undecided)" not in page
    assert "(refuted)" not in page
