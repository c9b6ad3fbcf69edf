"""Image restoration with Euler's elastica, a model that keeps edges short and smooth.

`denoise`, `inpaint`, `deblur` and `zoom` restore pictures. `Problem` defines the model's energy,
and `solve` minimises it, for example by the discrete gradient (DG) method that names this package.
`run`, `plot` and `report` carry out experiments that compare solvers.

Long calls release the GIL, and Ctrl-C stops them. Bad input raises ValueError.
"""

from importlib.metadata import version

from ._arguments import Image
from ._drive import Report
from ._experiments import Experiment, plot, report, resource_path, run
from ._imaging import psnr, read_image, ssim
from ._operators import Blur, Operator, Zoom, disc_kernel, gaussian_kernel, motion_kernel
from ._problem import Problem
from ._regulariser import Regulariser
from ._restore import deblur, denoise, inpaint, zoom
from ._solve import Record, Result, solve, solvers

__version__ = version("elastica_dg")

__all__ = [
    "Blur",
    "Experiment",
    "Image",
    "Operator",
    "Problem",
    "Record",
    "Regulariser",
    "Report",
    "Result",
    "Zoom",
    "deblur",
    "denoise",
    "disc_kernel",
    "gaussian_kernel",
    "inpaint",
    "motion_kernel",
    "plot",
    "psnr",
    "read_image",
    "report",
    "resource_path",
    "run",
    "solve",
    "solvers",
    "ssim",
    "zoom",
]
