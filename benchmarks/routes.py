"""The cost and the bound of routes after 10 s, beside the best values that were published."""

from common import path_of, print_header, print_row

import kempe

PUBLISHED = {
    "val10D": 525,
    "egl-e4-C": 11_529,
    "egl-s4-C": 20_461,
    "egl-g2-E": 1_604_598,
    "Hefei-1": 245_596,
    "Beijing-1": 760_578,
}

if __name__ == "__main__":
    print_header("Instance", "Trips", "Cost", "Over the best published", "Bound, below the cost")
    for name, published in PUBLISHED.items():
        result = kempe.route(path_of(name), time_limit=10)
        excess, gap = 100 * (result.value / published - 1), 100 * (1 - result.bound / result.value)
        print_row([name, len(result.trips), f"{result.value:,}", f"{excess:.2f}%", f"{gap:.1f}%"])
