"""The log-likelihood, its maximum, and intervals around it.

Here are the likelihood and the results that users hold. `solvers/` finds a maximum, and
`intervals/` starts from one.
"""
