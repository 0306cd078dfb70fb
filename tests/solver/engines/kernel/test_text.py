import json
from itertools import combinations, islice

from moilfp_verify import parse_problem, solve


def test_a_line_cites_no_more_forcing_rows_than_it_has_room_for(tune):
    """A closed site makes hundreds of rows forcing, and the kernel reserves room by variables."""
    names = [f"x{j}" for j in range(12)]
    rows = (f"{' + '.join(some)} <= 4 site" for some in islice(combinations(names, 4), 400))
    values = " + ".join(f"{3 + j} {name}" for j, name in enumerate(names))
    text = [f"max {values}", f"min 40 site + {' + '.join(names)}", *rows]
    tune(engine="kernel", local_search_passes=0)
    result = solve(
        parse_problem("\n".join([*text, f"site, {', '.join(names)} binary"])), method="zones"
    )
    lines = result.certificate.read_text(encoding="utf-8").splitlines()
    cited = [
        len(json.loads(line)[1]) for line in lines if line.startswith(('["sift"', '["tighten"'))
    ]
    assert result.verdict == "verified" and 12 < max(cited) <= 2 * 13 + 5
