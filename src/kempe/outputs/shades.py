"""The colours that pictures and pages share."""

# Okabe and Ito's colours for colour-blind readers, and then some of Tol's.
SHADES = (
    "#0072b2",
    "#e69f00",
    "#009e73",
    "#cc79a7",
    "#56b4e9",
    "#d55e00",
    "#332288",
    "#999933",
    "#882255",
    "#44aa99",
)
