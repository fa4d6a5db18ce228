// A page of ids, with each node's element id and how many relationships of the membership's type it has.
<<page>>
RETURN collect(id) AS ids, collect(elementId(n)) AS refs, collect(COUNT { <<memberships>> }) AS degrees
