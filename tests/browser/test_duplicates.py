from playwright.sync_api import expect

from tests.links.catalogue import held, held_authority, lines


def test_two_publishers_that_730s_use_are_merged_and_parted_again(page, sign_in, axe, cataloguer):
    sign_in(page, cataloguer)
    links = [
        f"730 ## $3 1300000{rank} $w 20..b..... $a {name} $4 3250" for rank, name in enumerate(["Éd. Plon", "Ed Plon"])
    ]
    serials = []
    for rank, link in enumerate(links):
        held_authority(
            f"1300000{rank}", "ORG", f"110 ## {link[19:].removesuffix(' $4 3250')}", f"600 ## $a Note {rank}"
        )
        serials.append(held(f"3000000{rank}", f"Revue {rank}", link))
    page.goto("/quality/")
    page.get_by_role("link", name="Doublons probables").click()
    axe(page)
    page.get_by_role("link", name="Comparer").click()
    expect(page.get_by_text("1 notice liée passera à la notice gardée.")).to_be_visible()
    axe(page)
    page.get_by_role("checkbox", name="Note 1").check()
    page.get_by_role("button", name="Fusionner").click()
    expect(page.get_by_role("link", name="2 notices utilisent cette autorité")).to_be_visible()
    expect(page.get_by_text("Note 1")).to_be_visible()
    assert lines(serials[1], "730") == links[:1]
    page.get_by_role("link", name="Fusionner avec une autre notice").click()
    axe(page)
    page.go_back()
    page.get_by_role("button", name="Annuler la fusion").click()
    expect(page.get_by_role("heading", level=1)).to_have_text("Ed Plon")
    assert lines(serials[1], "730") == links[1:]
