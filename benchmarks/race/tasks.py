"""What is chosen, not measured, in the same-task track. Other tasks make another version."""

from dataclasses import dataclass

from definition import HALVES, TUNING_PICTURES, Json, tune

SIZE = 256
SECONDS = 2
QUICK_SECONDS = 0.2
MARGINS = (0.5, 0.1)  # dB below the stored quality. Solvers' keys are tuned for the last.
DRAWINGS = "drawings"  # The folder, in the suite's.
# The same for every method. Trials see the middle quarter of a picture, at a quarter of the cost.
TUNING: Json = {
    "size": 128,
    "metric": "psnr",
    "trials": 10,
    "max_iterations": 1000,
    "max_work": 1000,
}
QUICK_TUNING: Json = {"trials": 3, "max_iterations": 100}
# These minimise a discretisation of their own.
OWN_ENERGY = ("splitting", "halm")

Range = tuple[float, float]


@dataclass(frozen=True)
class Task:
    """The ranges are two decades about the best values of V on the tuning pictures."""

    label: str
    keys: Json
    a: Range
    b: Range
    epsilon: float
    tau: Range  # Of the DG solvers.
    pictures: tuple[str, ...]
    tuning_pictures: tuple[str, ...] = TUNING_PICTURES

    @property
    def is_drawn(self) -> bool:
        return self.tuning_pictures != TUNING_PICTURES


def _noise(sigma: float) -> Json:
    return {"noise": {"type": "gaussian", "sigma": sigma}}


def _masked(name: str) -> Json:
    """With noise, even of 0, the picture is the ground truth."""
    return {"type": "inpaint", "mask": f"{DRAWINGS}/{name}_mask.png"} | _noise(0)


_DENOISE = {"type": "denoise"}
_IMPULSES = _DENOISE | {"noise": {"type": "impulse", "fraction": 0.25}, "fidelity": "l1"}
_LOSS = {"type": "inpaint", "loss": 0.8}
_ZOOM = {"type": "zoom", "factor": 4} | _noise(0)
_BLUR = {"type": "deblur", "kernel": {"type": "disc", "radius": 3}} | _noise(0.01)
_SHAPES = ("bars", "rings", "waves", "ellipses"), ("slopes", "arcs")
_SHORT, _LONG = (0.003, 3), (1, 3000)

TASKS = [
    Task(
        "Light noise", _DENOISE | _noise(0.05), (4e-3, 0.4), (3e-4, 0.03), 1e-4, _SHORT, HALVES[0]
    ),
    Task("Heavy noise", _DENOISE | _noise(0.1), (0.01, 1), (1e-3, 0.1), 1e-4, _SHORT, HALVES[1]),
    Task("Impulses", _IMPULSES, (0.04, 4), (0.01, 1), 1e-4, _SHORT, HALVES[0]),
    Task("Random loss", _LOSS, (2e-4, 0.02), (1e-4, 0.01), 1e-2, _LONG, HALVES[1]),
    Task("Scratches", _masked("scratches"), (2e-4, 0.02), (1e-4, 0.01), 1e-2, _LONG, HALVES[0]),
    Task("Wide gaps", _masked("gaps"), (3e-6, 3e-4), (3e-4, 0.03), 1e-4, _LONG, *_SHAPES),
    Task("Zoom", _ZOOM, (2e-5, 2e-3), (3e-5, 3e-3), 1e-3, _LONG, HALVES[1]),
    Task("Blur", _BLUR, (5e-5, 5e-3), (3e-5, 3e-3), 1e-4, (0.3, 300), HALVES[0]),
]


def solvers_to_tune(task: Task) -> list[Json]:
    """The solvers that take the task, with a range for each constant that matters."""
    kind, l1 = task.keys["type"], "fidelity" in task.keys
    sweep = {"root_tolerance": 0.3, "tau": tune(*task.tau)}
    momentum = {"momentum": tune(0.2 if kind == "denoise" else 0.7, 0.998)}
    rivals: list[Json] = [
        {"type": "dg", "ordering": "colour"} | sweep,
        {"type": "dg-parallel"} | sweep,
        {"type": "dg-adapt", "ordering": "colour"} | sweep,
        {"type": "ipiano"} | momentum,
    ]
    if not l1:
        rivals += [
            {"type": "gradient-descent", "growth": tune(1.005, 1.9)},
            {"type": "heavy-ball"} | momentum,
            *({"type": "lbfgs", "label": f"lbfgs-{m}", "memory": m} for m in (1, 4)),
        ]
    beta = {"beta": tune(0.003, 3)} if l1 or kind == "inpaint" else {}
    fill = {"continuation": "on"} if kind == "inpaint" else {}
    return [
        {"type": "auto"},
        {"type": "dg-auto"},
        *(rival | {"continuation": "on"} for rival in rivals),
        *([{"type": "splitting", "tau": tune(0.01, 1)}] if kind == "denoise" and not l1 else []),
        {"type": "halm", "alpha": tune(2.5, 1000)} | beta | fill,
    ]
