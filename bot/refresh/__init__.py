"""From feeds and lists to stored scores and statuses."""
