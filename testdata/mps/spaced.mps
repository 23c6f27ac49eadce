* Fixed MPS, with blanks and letters of two bytes in its names. The optimum is 6.
ROWS
 N  coût
 G  à servir
COLUMNS
    crème é   coût                 3   à servir             1
    größe 2   coût                 2   à servir             2
RHS
    RHS       à servir             6
ENDATA
