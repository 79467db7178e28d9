"""`ellone reproduce`."""


def test_the_list_names_every_table(ellone):
    names = {line.split()[0] for line in ellone("reproduce", "--list").stdout.splitlines()}
    assert names >= {"vns-table1", "vns-table2", "ppa-table1", "ppa-table2", "ppa-figure2", "admm-table1"}
    assert names >= {f"adm-table{k}" for k in range(1, 5)}


def test_our_figures_stand_beside_the_published_ones(ellone):
    done = ellone("reproduce", "admm-table1", "--sizes", 2, "--seeds", 2)
    rows = [line.split() for line in done.stdout.splitlines()[3:5]]
    assert [(row[0], row[4]) for row in rows] == [("100", "0.01"), ("400", "0.02")]
    assert all(float(row[1]) > 0 for row in rows)
    assert "d = 400, seed 1" in done.stderr


def test_bad_usage_is_refused(ellone):
    assert "vns-table1" in ellone("reproduce", "table9", status=2).stderr
    assert "--list" in ellone("reproduce", status=2).stderr
    assert "seeds" in ellone("reproduce", "admm-table1", "--seeds", 0, status=2).stderr


def test_an_experiment_draws_its_picture(ellone, tmp_path):
    ellone("reproduce", "ipm-direct", "--sizes", 2, "--plot", "direct.svg")
    assert "Cholesky" in (tmp_path / "direct.svg").read_text()
    assert "picture" in ellone("reproduce", "admm-table1", "--plot", "no.svg", status=2).stderr


def test_a_run_that_is_out_of_time_gives_no_figure(ellone):
    done = ellone("reproduce", "admm-table1", "--sizes", 1, "--time-limit", 0)
    assert done.stdout.splitlines()[3].split()[:2] == ["100", "-"]
