// The server's limit on a transaction's time, which is 0s if there is none.
SHOW SETTINGS 'db.transaction.timeout' YIELD value
