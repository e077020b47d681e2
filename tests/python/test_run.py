import json
import logging
import os
import pickle
import signal
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np
import pytest
from support import PACKAGE, command, run_page, shown, without

import fecsim

ENDLESS = {"codecs": "bch(255,239)", "channels": "bsc(1e-3)", "max_seconds": 100}


@pytest.mark.parametrize(
    ("codec", "channel", "method"),
    [
        ("bch(255,[239,223])", "awgn(ebn0=4:1:6)", "auto"),
        ("rs(15,11)", "qsc(0.05)", "full"),
        ("wifi-ldpc(648, 1/2)", "awgn(ebn0=1)", "auto"),
        ("secded(39,32)", "bsc(1e-6)", "stratified"),
    ],
)
def test_records_equal_those_of_the_command_line(codec, channel, method):
    flags = ["--seed=7", "--frame-errors=30", "--max-frames=2e5", f"--method={method}"]
    command("run", "--codec", codec, "--channel", channel, *flags, "--threads=1", "-o", "cli.h5")
    results = fecsim.run(
        codec, channel, seed=7, frame_errors=30, max_frames=2e5, method=method, output="own.h5"
    )
    assert len(results) > 0
    assert without(results) == without(shown("cli.h5"))
    assert list(results) == shown("own.h5") == list(fecsim.load("own.h5"))
    assert str(results) + "\n" == command("show", "own.h5").stdout


def test_keywords_win_over_a_file_and_an_output_is_continued():
    Path("a.toml").write_text(
        'name = "A"\nseed = 3\ncodecs = ["hamming(7,4)"]\nchannels = ["bsc(0.1)"]\n'
        "[stop]\nmax_frames = 1000\n"
    )
    first = fecsim.run("a.toml", output="a.h5")
    assert (first.name, first[0]["seed"], first[0]["frames"]) == ("A", 3, 1000)
    more = fecsim.run(Path("a.toml"), stop={"max_frames": 5000}, output="a.h5")
    whole = fecsim.run("hamming(7,4)", "bsc(0.1)", seed=np.int64(3), max_frames=5000)
    assert without(more) == without(whole)
    assert fecsim.run("golay(23,12)", file="a.toml", name="B")[0]["codec"] == "golay(23,12)"
    assert sorted(os.listdir()) == ["a.h5", "a.toml"]


def test_shards_merge_to_the_whole():
    point = {"codecs": "bch(63,51)", "channels": "bsc(0.02)", "max_frames": 50000}
    for index in range(2):
        fecsim.run(**point, shard=(index, 2), output=f"{index}.h5")
    command("merge", "0.h5", "1.h5", "-o", "sum.h5")
    assert without(fecsim.load("sum.h5")) == without(fecsim.run(**point))


@pytest.mark.parametrize(
    "keywords",
    [
        {"codecs": "bch(255,240)"},
        {"codecs": "bhc(255,239)"},
        {"channels": "bsc(p=0,01)"},
        {"method": "patern"},
        {"seed": -1},
        {"frame_errors": 0.5},
        {"max_seconds": float("nan")},
        {"threads": 0},
        {"output": "no/such/folder.h5"},
        {"plugins": "missing.so"},
    ],
)
def test_bad_input_has_the_message_of_the_command_line(keywords):
    keywords = {"codecs": "hamming(7,4)", "channels": "bsc(0.1)", **keywords}
    names = {"codecs": "codec", "channels": "channel", "plugins": "plugin"}
    flags = [f"--{names.get(k, k).replace('_', '-')}={v}" for k, v in keywords.items()]
    with pytest.raises(ValueError) as caught:
        fecsim.run(**keywords)
    assert type(caught.value) is fecsim.InputError
    assert f"error: {caught.value}\n" == command("run", *flags, status=2).stderr


@pytest.mark.parametrize(
    ("keywords", "cause"),
    [
        ({"frame_error": 5}, "did you mean 'frame_errors'"),
        ({"stop": {"max_frame": 5}}, "did you mean 'max_frames'"),
        ({"stop": 5}, "must be a dict"),
        ({"codecs": 5}, "expected a spec"),
        ({"codecs": fecsim.Codec}, "fecsim.register"),
        ({"output": 5}, "path of a file"),
        ({"output": "a\0b.h5"}, "not text"),
        ({"codecs": "\udcff"}, "not text"),
    ],
)
def test_bad_keywords_are_named(keywords, cause):
    with pytest.raises(fecsim.InputError, match=cause):
        fecsim.run(**{"codecs": "hamming(7,4)", "channels": "bsc(0.1)", **keywords})
    assert os.listdir() == []


def test_no_file_is_replaced():
    Path("notes.h5").write_text("mine")
    with pytest.raises(fecsim.InputError):
        fecsim.run("hamming(7,4)", "bsc(0.1)", output="notes.h5")
    with pytest.raises(fecsim.InputError, match="exists already"):
        fecsim.run("hamming(7,4)", "bsc(0.1)").save("notes.h5")
    assert Path("notes.h5").read_text() == "mine"


def test_ctrl_c_saves_and_the_run_continues_to_the_same_counts():
    seen = []

    def interrupt(progress):
        seen.append(progress)
        if len(seen) == 1:
            signal.raise_signal(signal.SIGINT)

    with pytest.raises(KeyboardInterrupt) as caught:
        fecsim.run(**ENDLESS, output="a.h5", progress=interrupt)
    assert "1/1 bch(255,239) on bsc(p=0.001): " in str(seen[0])
    (saved,) = fecsim.load("a.h5")
    assert saved["stopped_by"] == "interrupted" and saved["frames"] > 0
    assert list(caught.value.results) == [saved]
    longer = {**ENDLESS, "max_frames": saved["frames"] + 10**6}
    assert without(fecsim.run(**longer, output="a.h5")) == without(fecsim.run(**longer))


def test_ctrl_c_ends_a_decoder_that_never_returns():
    ended = threading.Event()

    @fecsim.register("stuck")
    class Stuck(fecsim.Codec):
        def __init__(self):
            super().__init__(encoder="hamming(7,4)")

        def decode(self, words):
            os.kill(os.getpid(), signal.SIGINT)
            try:
                while True:
                    time.sleep(0.01)
            finally:
                ended.set()

    with pytest.raises(KeyboardInterrupt):
        fecsim.run(["hamming(7,4)", "stuck"], "bsc(0.1)", output="a.h5", threads=1)
    assert ended.wait(30)
    assert [record["codec"] for record in fecsim.load("a.h5")] == ["hamming(7,4)"]


def test_other_threads_go_on_during_a_run():
    started = threading.Event()
    answered = threading.Event()

    def wait_for_an_answer(_):
        started.set()
        if answered.wait(30):
            raise StopIteration

    with ThreadPoolExecutor() as pool:
        endless = pool.submit(fecsim.run, **ENDLESS, progress=wait_for_an_answer)
        assert started.wait(30)
        assert fecsim.run("hamming(7,4)", "bsc(0.1)", max_frames=100)[0]["frames"] == 100
        answered.set()
        assert isinstance(endless.exception(), StopIteration)


def test_assumptions_are_logged(caplog):
    with caplog.at_level(logging.WARNING, "fecsim"):
        fecsim.run("bch(15,7,5)", "bsc(0.1)")
    assert "took the third number for the distance" in caplog.text


def test_results_as_tables():
    results = fecsim.run(["hamming(7,4)", "rs(7,3)"], "bsc([0.1, 0.05])", name="<b>")
    frame = results.to_pandas()
    assert list(frame.columns) == list(results[0])
    assert frame["fer"].tolist() == [record["fer"] for record in results]
    assert list(results[1:3]) == list(results)[1:3] and results[-1] == list(results)[3]
    assert list(results.only("RS")) == list(results)[2:]
    assert results._repr_html_().count("<tr>") == 5
    assert list(pickle.loads(pickle.dumps(results))) == list(results)
    results[:2].save("two.h5")
    assert shown("two.h5") == list(results)[:2]


def test_a_plot_has_the_rates_and_keeps_text_as_text():
    Path("_$x^$<i>.txt").write_text("1 1 0\n0 1 1\n")
    codec = fecsim.spec("linear", check=Path("_$x^$<i>.txt"))
    results = fecsim.run(codec, ["bsc([0.2, 0.1, 1e-9])", "awgn(0:2:4)"], max_frames=1e4)
    assert "<i>" not in results._repr_html_()
    left, right = results.plot(theory=True, title="$\\nonsense$")
    left.figure.savefig("figure.png")
    assert (left.get_xscale(), right.get_xscale(), left.get_yscale()) == ("log", "linear", "log")
    assert right.lines[0].get_xydata().tolist() == [
        [2 * i, results[3 + i]["fer"]] for i in range(3)
    ]
    assert np.isnan(left.lines[0].get_ydata()[0])  # no error seen, so a bound and no rate
    assert any("upper bound" in text.get_text() for text in left.get_legend().get_texts())
    assert results.only("awgn").plot("ber", ax=right) is right
    with pytest.raises(fecsim.InputError, match="2 panels"):
        results.plot(ax=left)
    with pytest.raises(fecsim.InputError, match="unknown metric"):
        results.plot("fre")


def test_long_labels_and_titles_stay_within_a_plot():
    codec = "wifi-ldpc(648, 1/2, offset=0.5, precision=int8, schedule=flooding, iterations=[5, 9])"
    channel = "awgn(0:1:1, modulation=[qpsk, qam16], demapper=max-log, interleaver=random)"
    ax = fecsim.run(codec, channel, max_frames=10).plot(title="a long title " * 12)
    texts = [text.get_text() for text in ax.get_legend().get_texts()]
    assert len(set(texts)) == 5 and "schedule=flooding" in texts[4] and "schedule" not in texts[0]
    ax.figure.savefig("figure.png")
    drawn, (width, height) = ax.figure.get_tightbbox(), ax.figure.get_size_inches()
    assert min(drawn.x0, drawn.y0, width - drawn.x1, height - drawn.y1) >= 0


def test_the_walkthrough_runs():
    assert "hamming(7,4, decoder=ml)" in run_page("docs/walkthroughs/python.md").stdout
    assert Path("hamming.png").exists()


def test_first_guesses_are_told_the_way_out():
    with pytest.raises(TypeError, match=r"point\['fer'\] for point in results"):
        fecsim.run("hamming(7,4)", "bsc(0.1)")["fer"]
    with pytest.raises(fecsim.InputError, match=r"fecsim.codec\('hamming"):
        fecsim.Codec("hamming(7,4)")
    with pytest.raises(fecsim.InputError, match="llrs="):
        fecsim.codec("parity(3)").decode([0.7, -1.2, 3])


def test_verify_and_check_give_the_rows_of_the_commands():
    report = fecsim.verify("secded(39,32)", (1, 3))
    expected = command("verify", "secded(39,32)", "--weight=1:3", "--format=json").stdout
    assert report and list(report) == json.loads(expected)
    assert report.findings[-1] == "the guarantee (corrects 1, detects 2) holds"
    assert len(fecsim.verify("rs(7,3)", erasures=4)) == 5

    results = fecsim.run("bch(63,51)", "bsc(0.02)", frame_errors=2000, output="a.h5")
    expected = command("check", "a.h5", "--against=theory", "--format=json").stdout
    assert list(fecsim.check(results)) == list(fecsim.check("a.h5")) == json.loads(expected)
    assert fecsim.check("a.h5", results, exact=True).passed
    Path("wrong.csv").write_text(
        'codec,channel,frames,frame_errors\n"bch(63,51)",bsc(0.02),10000,5000\n'
    )
    failed = fecsim.check(results, "wrong.csv")
    assert not failed and "FAILED" in repr(failed) and "FAILED" in failed._repr_html_()
    assert fecsim.check(results, "wrong.csv", allow_better=True)


def test_the_package_has_the_command():
    assert command("--version", program=PACKAGE).stdout == f"fecsim {fecsim.__version__}\n"
    assert command("list", program=PACKAGE).stdout == command("list").stdout
    assert "nearest" in command("info", "bch(255,240)", program=PACKAGE, status=2).stderr
