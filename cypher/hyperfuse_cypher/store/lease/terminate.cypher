// End transactions that lease/transactions found.
TERMINATE TRANSACTIONS $transactions
