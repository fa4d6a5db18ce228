// The open transactions of an expired holder, whose locks would block the next one.
SHOW TRANSACTIONS YIELD transactionId, metaData WHERE metaData.hyperfuseLease = $holder
RETURN transactionId
