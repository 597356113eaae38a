"""The conversation and alerts on LINE, by its Messaging API."""
