const { mainJob } = require('./main-job.js');

mainJob(require('ratebook'), require('ratebook/build'), require('ratebook/store')).then((answers) =>
  console.log(JSON.stringify(answers)),
);
