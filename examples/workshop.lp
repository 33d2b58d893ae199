\ Chairs and tables come whole; offcuts are sold by weight.
Maximize
 profit: 45 chairs + 80.5 tables + 1/3 offcuts
Subject To
 wood:   5 chairs + 20 tables + offcuts <= 407
 labour: 10 chairs + 15 tables <= 452.5
 sets:   0 <= chairs - 2 tables <= 9
Bounds
 offcuts <= 30
General
 chairs tables
End
