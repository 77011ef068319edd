// The page is drawn again until the backup is made.
setTimeout(() => location.reload(), 2000);
