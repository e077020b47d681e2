"""The simulations that are timed beside AFF3CT, with its fastest settings for each."""

import re
from dataclasses import dataclass, replace
from pathlib import Path


@dataclass(frozen=True)
class Workload:
    name: str
    codec: str
    channel: str
    target: float  # times the peer's frames per second
    message_bits: int
    peer_settings: str
    method: str = "auto"
    matrix: str = ""  # the file that stands for MATRIX in the codec and the peer's settings

    def flags(self) -> list[str]:
        return ["--codec", self.codec, "--channel", self.channel, "--method", self.method]

    def with_matrices(self, folder: Path) -> "Workload":
        return replace(self, codec=self.codec.replace("MATRIX", str(folder / self.matrix)))

    def peer_flags(self, folder: Path) -> list[str]:
        words = self.peer_settings.split()
        return [str(folder / self.matrix) if word == "MATRIX" else word for word in words]


def hard(flip_probability: float) -> str:
    """AFF3CT's BSC is faster than its AWGN channel with hard decisions."""
    return f" -E EP --chn-type BSC --mdm-type OOK -R {flip_probability}"


BCH2 = "-C BCH -N 255 -K 239 -T 2 --dec-implem FAST"
LAYERED = (
    "-C LDPC --dec-h-path MATRIX --dec-type BP_HORIZONTAL_LAYERED --dec-simd INTER -p 16"
    " --qnt-implem FAST --qnt-bits 9 --qnt-dec 4"
)
ZEROS = " --src-type AZCW --mdm-implem FAST"

HAMMING = Workload(
    "hamming",
    "hamming(7,4)",
    "awgn(ebn0=8)",
    500,
    4,
    "-C BCH -N 7 -K 4 -T 1 --src-type AZCW -F 256" + hard(0.00362),
)

WORKLOADS = [
    HAMMING,
    replace(HAMMING, name="hamming-full", method="full", target=15),
    Workload(
        "bch2",
        "bch(255,239)",
        "awgn(ebn0=7)",
        500,
        239,
        BCH2 + " --src-type AZCW -F 64" + hard(0.00109),
    ),
    Workload(
        "bch2-noisy",
        "bch(255,239)",
        "bsc(p=0.01)",
        70,
        239,
        BCH2 + " --src-type AZCW -F 64" + hard(0.01),
    ),
    Workload(
        "bch2-full",
        "bch(255,239)",
        "awgn(ebn0=7)",
        60,
        239,
        BCH2 + " --src-implem FAST -F 16 --enc-simd INTER" + hard(0.00109),
        "full",
    ),
    Workload(
        "bch10",
        "bch(1023,923)",
        "awgn(ebn0=6)",
        100,
        923,
        "-C BCH -N 1023 -K 923 -T 10 --src-type AZCW -F 64 --dec-implem FAST" + hard(0.00368),
    ),
    Workload(
        "rs",
        "rs(255,223)",
        "awgn(ebn0=5.8)",
        130,
        223 * 8,
        "-C RS -N 255 -K 223 -T 16 -R 5.8 --src-implem FAST --mdm-implem FAST -F 16",
    ),
    Workload(
        "ldpc",
        "ldpc('MATRIX', iterations=10, scale=0.75, precision=int8)",
        "awgn(ebn0=4.2)",
        5.5,
        540,
        LAYERED + ZEROS + " -R 4.2 --dec-implem NMS --dec-norm 0.75 -i 10",
        matrix="WIFI_540_648.alist",
    ),
    Workload(
        "ldpc-spa",
        "ldpc('MATRIX', decoder=sum-product, schedule=flooding, iterations=100)",
        "awgn(ebn0=2.5)",
        16,
        288,
        "-C LDPC --dec-h-path MATRIX -R 2.5 --dec-type BP_FLOODING --dec-implem SPA -i 100"
        " --dec-simd INTRA" + ZEROS,
        matrix="WIMAX_288_576.alist",
    ),
    Workload(
        "nr-ldpc",
        "nr-ldpc(8448, 16896, offset=0.5, iterations=20, precision=int8)",
        "awgn(ebn0=1.2)",
        6,
        8448,
        LAYERED + ZEROS + " -R 1.2 -K 8448 -N 16896 --dec-implem OMS --dec-off 8 -i 20",
        matrix="nr_bg1_z384_rate_half.qc",
    ),
    Workload(
        "dvb-s2",
        "dvb-s2(3/4, bch=false, scale=0.75, iterations=25, precision=int8)",
        "awgn(ebn0=2.35)",
        6,
        48600,
        LAYERED + ZEROS + " -R 2.35 --dec-implem NMS --dec-norm 0.75 -i 25",
        matrix="DVB-S2_64800x16200.alist",
    ),
    Workload(
        "qam",
        "wifi-ldpc(648, 5/6, scale=0.75, iterations=10, precision=int8)",
        "awgn(ebn0=7.5, modulation=qam16, demapper=max-log)",
        15,
        540,
        LAYERED + " -R 7.5 --enc-type LDPC_H --src-implem FAST --mdm-type QAM --mdm-bps 4"
        " --mdm-max MAX --dec-implem NMS --dec-norm 0.75 -i 10",
        matrix="WIFI_540_648.alist",
    ),
    Workload(
        "turbo",
        "lte-turbo(6144, iterations=6, precision=int16)",
        "awgn(ebn0=0.7)",
        4,
        6144,
        "-C TURBO -K 6144 -R 0.7 --enc-sub-std LTE --dec-sub-implem VERY_FAST"
        " --dec-sub-simd INTER -i 6 --dec-sf-type LTE_VEC --dec-sub-max MAX -p 16"
        " --qnt-bits 6 --qnt-dec 3 --mdm-no-sig2 --qnt-implem FAST" + ZEROS,
    ),
    Workload(
        "polar",
        "polar(1024, 512, design=5g, systematic=true, precision=int8)",
        "awgn(ebn0=3)",
        3,
        512,
        "-C POLAR -K 512 -N 1024 -R 3 --enc-fb-gen-method 5G --dec-type SC --dec-implem FAST"
        " --dec-simd INTER -p 16 --qnt-implem FAST" + ZEROS,
    ),
    Workload(
        "polar-list",
        "polar(2048, 1024, design=ga, design_ebn0=1.8, crc=crc32, list=32,"
        " systematic=true, precision=int8)",
        "awgn(ebn0=1.8)",
        4,
        1024,
        "-C POLAR -K 1056 -N 2048 -R 1.8 --enc-fb-gen-method GA --crc-type 32-GZIP"
        " --crc-implem FAST --dec-type ASCL -L 32 --dec-simd INTRA"
        " --dec-polar-nodes {R0,R0L,R1,REP,REPL,SPC_4} --src-implem FAST --mdm-implem FAST",
    ),
    Workload(
        "product",
        "product(bch(32,26, extended=true), bch(32,26, extended=true), decoder=chase-pyndiah)",
        "awgn(ebn0=2.25)",
        100,
        676,
        "-C TPC -K 26 -N 31 --enc-ext -R 2.25 -T 1 --dec-ite 8 --dec-t 0 --dec-c 0 --dec-p 5"
        + ZEROS,
    ),
]


def like_for_like(workload: Workload) -> Workload:
    """The same simulation with both programs doing the same work, at the same precision."""
    settings = workload.peer_settings
    if "precision=int8" in workload.codec:
        # AFF3CT's 8-bit decoders refuse these settings, fail, or are no faster.
        return replace(
            workload,
            codec=workload.codec.replace("precision=int8", "precision=float"),
            peer_settings=re.sub(r"-p 16|--qnt-\w+ \w+", "", settings).replace(
                "--dec-off 8", "--dec-off 0.5"
            ),
        )
    if workload.name == "product":
        return replace(workload, codec=workload.codec[:-1] + ", early_stop=false)")
    if workload.name == "rs":
        settings = settings.replace(" -R 5.8", "").replace(" --mdm-implem FAST", "") + hard(
            0.004959
        )
    if "--chn-type BSC" in settings:
        encoding = settings.replace("--src-type AZCW", "--src-implem FAST")
        return replace(workload, method="full", peer_settings=encoding)
    return workload
