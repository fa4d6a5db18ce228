"""What wraps every route: the token, the headers, the path, the size of the body, and stopping."""
