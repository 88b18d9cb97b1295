"""Which function draws which figure."""

from collections.abc import Callable

from matplotlib.figure import Figure

from swperc.figures import clusters, convergence, outbreaks, phase_diagram, ring, thresholds

FIGURES: dict[str, Callable[..., Figure]] = {
    "figure1": ring.draw,
    "figure2": thresholds.draw,
    "figure3": outbreaks.draw,
    "supplement_thresholds": thresholds.draw,
    "supplement_outbreaks": outbreaks.draw,
    "phase_diagram": phase_diagram.draw,
    "cluster_sizes": clusters.draw_sizes,
    "local_clusters": clusters.draw_local_counts,
    "convergence": convergence.draw,
}
