r"""Stock levels from a record of demand, and a backtest of them on that record.

At each review an order raises stock on hand and on order to the level

.. math::

    S = q C + z \sigma \sqrt{C}.

Here :math:`q` and :math:`\sigma` are the smoothed mean and standard deviation of a
period's demand, and :math:`C` is the cover, in periods, that chapter 6 gives for
constant demand. The safety factor :math:`z` is the least that would have kept the
promise over the two years before the review.

Read ``item.py``, then ``levels.py`` and ``backtest.py``; ``planning.py`` runs them for
many items. The public door is `humops_lite.plan_from_history`.
"""
