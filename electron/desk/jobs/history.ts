export const historyJobs = {};
