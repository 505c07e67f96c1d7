# SPDX-License-Identifier: GPL-2.0-only
"""ris_solve.m, and the files that Octave itself writes. Every path has a space."""

import os
import re
import shutil
import subprocess

import numpy as np
import pytest
import scipy.io

from array_files import small_problem
from support import BIN, ROOT, refusal, run

pytestmark = pytest.mark.skipif(not shutil.which("octave-cli"), reason="Octave is absent")

PROBLEM = small_problem()


@pytest.fixture
def octave(tmp_path):
    """Runs code with the problem's variables, and gives its standard output and error."""
    work, temporary = tmp_path / "my work", tmp_path / "it's $temporary, too"
    installed = tmp_path / "a prefix" / "share" / "ris" / "matlab"
    for folder in (work, temporary, tmp_path / "a prefix" / "bin"):
        folder.mkdir(parents=True)
    shutil.copytree(ROOT / "matlab", installed)
    (tmp_path / "a prefix" / "bin" / "ris-solve").symlink_to(BIN / "ris-solve")
    scipy.io.savemat(work / "problem.mat", PROBLEM)

    def octave(code):
        done = subprocess.run(["octave-cli", "--norc", "--no-history", "--path", installed,
                               "--eval", f"load problem.mat; {code}"], cwd=work, text=True,
                              capture_output=True, env=os.environ | {"TMPDIR": str(temporary)})
        assert done.returncode == 0, done.stderr
        assert not list(temporary.iterdir())
        return done.stdout + done.stderr
    octave.work = work
    return octave


def program(folder, file, *options):
    run("ris-solve", f"--input={file}", "--output=design.mat", *options, cwd=folder)
    return scipy.io.loadmat(folder / "design.mat")


def test_it_equals_the_program(octave):
    octave("""given = {'power', power, 'noise', noise, 'weights', weights, 'theta0', theta0, ...
                       'objective', 'minrate', 'power_limit', 'per-antenna', 'phases', [0 90.5], ...
                       'RngRun', 3, 'results', 'my results.csv'};
              design = ris_solve(Hd, G, Hr, given{:});
              [W, theta, rate] = ris_solve(Hd, G, Hr, given{:});
              assert(isequal({W, theta, rate}, {design.W, design.theta, design.rate}));
              save -v7 seen.mat W theta rate""")
    design = program(octave.work, "problem.mat", "--objective=minrate", "--power=per-antenna",
                     "--phases=0,90.5", "--RngRun=3")
    for name in ("W", "theta", "rate"):
        np.testing.assert_array_equal(scipy.io.loadmat(octave.work / "seen.mat")[name],
                                      design[name])
    assert (octave.work / "my results.csv").exists()


def test_closed_form_and_cells(octave):
    said = octave("""g = G(:, 1, 1); h = Hr(1, :, 1);
                     d = ris_solve([], {g, 2 * g}, {h, h}, 'power', 2, 'noise', 0.5);
                     printf('%.4f ', d.rate - log2(1 + 4 * [1 4] * (abs(h) * abs(g))^2))""")
    assert [float(word) for word in said.split()] == [0, 0]


def test_mistakes_and_guesses(octave):
    said = octave("""for more = {{'noise', -90}, {'noise', 1, 'method', '$(touch made)'}, ...
                                 {'noise'}, {'noise', 'low'}, {'noise', 1, 'bits', struct()}}
                       try, ris_solve(Hd, G, Hr, 'power', 1, more{1}{:});
                       catch failure, disp(failure.message); end
                     end
                     ris_solve(Hd(1, :, 1)', G(:, :, 1), Hr(1, :, 1)', 'power', 1, 'noise', 1);""")
    for words in ("ris-solve: noise is -90", "--method=$(touch made): it is not one of", "pairs",
                  "noise must be an array", "bits must be text", "warning: ris: Hd and Hr are"):
        assert words in said
    assert not (octave.work / "made").exists()


def test_it_knows_every_variable(tmp_path):
    done = subprocess.run([BIN / "ris-solve", "--input=a", "--output=b", "--variables=x=y"],
                          cwd=tmp_path, capture_output=True, text=True)
    known = done.stderr.strip().split("one of ")[1].split(", ")
    listed = " ".join(re.findall(r"_names = \{([^}]*)", (ROOT / "matlab/ris_solve.m").read_text()))
    of_designs = ["W", "theta", "theta_back", "scattering"]
    assert sorted(re.findall(r"'(\w+)'", listed) + of_designs) == sorted(known)


def test_the_files_of_octave(octave):
    octave("""for s = 1:3
                runs(s) = struct('Hd', Hd(:, :, s), 'G', G(:, :, s), 'Hr', Hr(:, :, s), 'a', 'x');
                c.Hd{s} = Hd(:, :, s); c.G{s} = G(:, :, s); c.Hr{s} = Hr(:, :, s);
                nested{s} = runs(s);
              end
              rest = {'power', 'noise', 'weights', 'theta0'};
              plain = struct('Hd', Hd, 'G', G, 'Hr', Hr);
              for format = {'-text', '-v6', '-v7'}
                for name = {'runs', 'c', 'nested'}
                  save(format{1}, [name{1} format{1}], name{1}, rest{:});
                end
              end
              save -hdf5 plain-hdf5 plain power noise weights theta0""")
    clean = program(octave.work, "problem.mat", "--method=random")["rate"]
    files = list(octave.work.glob("*-*"))
    assert len(files) == 10
    for file in files:
        np.testing.assert_allclose(program(octave.work, file, "--method=random")["rate"], clean,
                                   rtol=1e-9, atol=1e-12)


def test_what_octaves_hdf5_cannot_give(octave):
    octave("""power = '1'; save -hdf5 text Hd G Hr power noise
              power = 1; G = {G}; save -hdf5 cell Hd G Hr power noise""")
    for file, words in (("text", "power is not an array"), ("cell", "save with -v7")):
        assert words in refusal("ris-solve", f"--input={file}", "--output=d.mat", cwd=octave.work)
