% Times Octave's queueing package on the cases in a JSON file: octave-cli peers.m FILE
% Prints JSON: for each case its time in milliseconds, and its answers.
pkg load queueing

function answers = closed(c)
  [~, R, Q, X] = qncsmva(c.customers, c.service', c.visits', c.servers', c.think);
  answers = [X(1) / c.visits(1), Q];
end

% All that the calculator reports. Asked for every first passage at once, ctmcfpt solves n times as many systems.
function answers = chain(c)
  Q = c.rates - diag(sum(c.rates, 2));
  n = rows(Q);
  answers = [ctmc(Q), ctmc(Q, c.t, (1:n) == 1), arrayfun(@(j) ctmcfpt(Q, 1, j), 2:n)];
end

function answers = longRun(c)
  answers = ctmc(c.rates - diag(sum(c.rates, 2)));
end

cases = jsondecode(fileread(argv(){1}));
for k = 1:numel(cases)
  times = zeros(1, 6);
  for run = 1:6
    tic;
    answers = feval(cases{k}.solver, cases{k});
    times(run) = 1e3 * toc;
  end
  % jsonencode would round small numbers away.
  found{k} = sprintf('{"time": %g, "answers": [%s]}', min(times(2:end)), sprintf("%.17g,", answers)(1:end - 1));
end
printf('{"version": "Octave %s, queueing %s", "cases": [%s]}\n', ...
       version, pkg("list", "queueing"){1}.version, strjoin(found, ","));
