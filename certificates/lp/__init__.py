"""Rules for linear and mixed-integer programs, shared by every kind whose problem is one.

A problem's checker builds the program from the user's statement, with variables and rows in the order
of the solver's model, and passes the `proof` of a `facets.lp` answer to `check_proof`:

    program = Program()
    x = program.add_variable(0, 1, integer=True)     # a position; None is a missing bound
    y = program.add_variable(0, None)
    program.add_row({x: 2, y: 1}, lower=3)           # a mapping, or pairs in which repeats add up
    program.minimise({x: 1, y: 1}, constant=0)       # or maximise
    verdict = check_proof(program, proof)            # raises Rejected
    verdict.status, verdict.solution, verdict.value, verdict.bound
    check_interval(verdict, fields["value"], fields["bound"])

`verdict.solution` is feasible and worth `verdict.value`, and no feasible point is better than
`verdict.bound`. Each is None when the proof does not give it. The bound is rounded when the objective
has only integer variables. `check_solution` and `read_sparse` serve for single points.

Lazy cuts appear in the proof as JSON labels. Pass `cut_rule`, a function from a label (a Node) to the
`Row` that it names, which rejects a label that names no valid row. The solution is tested against the
listed cuts only: the caller must test it against the rest of the family.
"""

from .program import Program as Program
from .program import Row as Row
from .program import read_sparse as read_sparse
from .proof import Verdict as Verdict
from .proof import check_interval as check_interval
from .proof import check_proof as check_proof
from .proof import check_solution as check_solution
